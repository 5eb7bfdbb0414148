import { expect, it } from 'vitest';
import { parseInterval } from '../../src/register/interval.js';
import { read } from './import-support.js';

it.each([
  'Anlagen-Nr.;Einbauort;Riementyp;Riemenanzahl;Antriebsscheibe Ø [mm];Abtriebsscheibe Ø [mm];Motorleistung [kW];Motordrehzahl [U/min];Spannung (V);Wartungsintervall (Monate)',
  'Geraet;Standort;Keilriemen;Stueck;Motorscheibe in mm;Luefterscheibe in mm;kW;Drehzahl (min-1);Netzspannung;Turnus in Monaten',
  "N° d'équipement;Emplacement;Réf. courroie;Nombre de courroies;Ø poulie moteur (mm);Ø poulie ventilateur (mm);Puissance moteur (kW);Vitesse (tr/min);Tension (V);Périodicité (mois)",
  'REPERE;LIEU;COURROIES;QTE;POULIE MOTRICE (mm);POULIE MENEE (mm);PUISSANCE (kW);VITESSE MOTEUR;TENSION;INTERVALLE (mois)',
  'Nombre;Ubicación;Tipo de correa;Nº de correas;Polea motriz (mm);Polea conducida (mm);Potencia (kW);Velocidad (rpm);Tensión (V);Frecuencia de revisión (meses)',
])('reads %s', async (header) => {
  const { drive } = await read(`${header}\nV1;Nord;SPA 1400;2;125;200;7,5;1.450;400;6`);
  expect(drive).toMatchObject({ tag: 'V1', location: 'Nord', intervalDays: 183 });
  const rpm = expect.stringMatching(/^1450( rpm)?$/);
  expect(drive.options).toEqual({ belt: 'SPA 1400', belts: '2', pulleys: '125 mm, 200 mm', power: '7,5 kW', rpm });
});

it.each([
  ['Motor speed (1/min)', '1450'],
  ['Motor speed [min⁻¹]', '1450'],
  ['Motor 1/min', '1.450'],
  ['RPM', '1450 U/min'],
  ['RPM', '1450 1/min'],
])('reads a speed under %s from %s', async (heading, cell) => {
  expect((await read(`Tag;${heading}\nA;${cell}`)).drive.options.rpm).toMatch(/^1450( rpm)?$/);
});

it.each([
  [14, 'alle 2 Wochen|14-tägig|toutes les deux semaines|cada 2 semanas'],
  [30, 'monatlich|1x pro Monat|Mensuelle|tous les mois|mensual'],
  [91, 'vierteljährlich|vierteljaehrlich|3-monatlich|alle drei Monate|4x jährlich|Trimestriel|3 mois|cada 3 meses'],
  [183, 'halbjährlich|2 mal im Jahr|zweimal jährlich|Semestrielle|2 fois par an|semestral|dos veces al año'],
  [365, 'jährlich|1 Jahr|annuelle|1 an|tous les ans|Anual|una vez al año'],
  [730, 'alle 2 Jahre|bisannuel|2 ans|bienal'],
])('reads %i days from %s', (days, texts) => {
  for (const text of texts.split('|')) expect([text, parseInterval(text)]).toEqual([text, days]);
});

it.each(['bimensual', 'bianual', '3 j'])('does not guess at %s, which has two senses', (text) => {
  expect(() => parseInterval(text)).toThrow(/Write it as/);
});
