import { folded, lexicon } from '../../sheets/spelling.js';

// What plants write in their cells, in English, German, French and Spanish.

const PHRASES = {
  nothing:
    'n/a, n.a, na, tba, tbc, tbd, unknown, none, null, as needed, as required, k.a, entfällt, unbekannt, bei bedarf, nach bedarf, néant, s/o, inconnu, n/d, desconocido',
  ditto:
    '", "", \'\', “, ”, „, 〃, -"-, - " -, ^, ↑, ditto, do., -do-, same, same as above, as above, see above, dito, dto, dgl, desgl, wie oben, s.o, idem, id., igual, lo mismo',
  yes: 'y, yes, true, 1, x, ja, j, oui, sí',
  no: 'n, no, false, 0, nein, non',
  retired:
    'retired, decommissioned, decom, removed, scrapped, disposed, demolished, dismantled, abandoned, abandoned in place, obsolete, inactive, deleted, sold, out of service, not in service, not in use, dlfl, inak, stillgelegt, außer betrieb, demontiert, ausgebaut, abgebaut, verschrottet, inaktiv, hors service, déposé, déposée, démonté, démontée, réformé, réformée, déclassé, inactif, baja, de baja, dado de baja, dada de baja, fuera de servicio, retirado, retirada, desmontado, inactivo',
  active:
    'active, operating, operational, in service, in use, running, installed, standby, aktiv, in betrieb, actif, en service, activo, operativo, en servicio',
  direct:
    'direct, direct drive, direct-drive, directdrive, direct driven, direct-driven, direct coupled, direct-coupled, no belt, no belts, direkt, direktantrieb, entraînement direct, accouplement direct, directo, directa, acoplamiento directo, transmisión directa',
};
const MEANINGS = lexicon(PHRASES);
const LONGEST_PHRASE = 30;

/** What a whole cell says, if it is one of the usual phrases. */
export function senseOf(cell: string): keyof typeof PHRASES | undefined {
  if (cell.length > LONGEST_PHRASE || /\d./.test(cell) || !cell) return undefined;
  const text = folded(cell).replaceAll('_', ' ');
  return (MEANINGS.get(text) ?? MEANINGS.get(text.replace(/\.$/, ''))) as keyof typeof PHRASES | undefined;
}

/** Also where more follows, as in "Removed 2023" or "Retired - see EF-9". */
export function saysRetired(cell: string): boolean {
  return senseOf(cell.split(/ ?[(,:;]| [-–] |(?: in| on)? \d/)[0] ?? '') === 'retired';
}

const UNITS = lexicon({
  rpm: '1/min, u/min, upm, tr/min, tr/mn, t/min, min-1, min^-1, min−1',
  cv: 'ch',
  in: 'zoll, pouces, pulg, pulgadas',
  // A sonic meter takes a width or a number of ribs in one field.
  mm: 'mm/r, mm/#r, mm/rib, mm/ribs',
  teeth: 'zähne, dents, dientes',
});

/** With its units as the drive options spell them: "1450 1/min" as "1450 rpm". */
export function withPlainUnits(text: string): string {
  return text.replace(/(?:(?<!\d)1\/)?\p{L}[\p{L}/#^]*(?:[-−⁻][1¹])?/gu, (word) => UNITS.get(folded(word)) ?? word);
}

/** Between the ends of a range. */
export const UP_TO = /(?<=\d) (?:bis|à|a) (?=\d)/i;
export const PIECES = '(?:ea|each|off|pcs?|nos?|belts?|stk|stück|pces?|uds?)\\.?';

const SUM = '(?:grand |sub[- ]?|sous-)?(?:totals?|totales|totaux|sum|suma|(?:gesamt|zwischen)?summe|(?:ins)?gesamt)';
const THINGS =
  '(?:units|fans|drives|belts|equipment|assets|machines|qty|general|anlagen|riemen|courroies|equipements|correas|equipos)';
/** These two are for folded text. */
export const TOTAL = new RegExp(
  `^(?:${SUM}|(?:${SUM}(?: all)?|all|alle|tou(?:te)?s les|tod[oa]s l[oa]s) ${THINGS}|all) ?:?$`,
);
/** "Roof total", "Checked by:". */
export const LABEL = new RegExp(
  `\\b${SUM}\\b|^(average|count|notes?|legend|all [a-z]+|hinweis|remarques?|notas?)\\b|:$`,
);

/** The tags of several machines in one cell: "EF-5 thru 8", "EF-3 & EF-4", "EF-1, 2, 3", "EF-1/EF-2", "P-101A/B". */
export const SEVERAL_TAGS =
  /\d[a-z]? ?(?:[&+,~…]|\.\.+| (?:thru|through|to|and|bis|und|à|et|al?|y) ) ?(?:[a-z]{1,5}[- ]?)?\d|^([a-z]{1,5}[- ]?)\d+ ?[-–/] ?\1\d|\d[a-z] ?[/&] ?[a-z]$|^[a-z]+-\d+(?:\/| [-–] )\d+$/i;
