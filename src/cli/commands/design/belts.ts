import type { Command } from 'commander';
import { describeBelt } from '../../../belts/belt-json.js';
import type { Catalogue } from '../../../belts/catalogue/catalogue.js';
import { decodeIfClear } from '../../../belts/markings/marking.js';
import { InputError } from '../../../errors.js';
import { catalogueOption, loadCatalogue } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { beltText, catalogueText } from '../../text/catalogue-text.js';
import { addExamples } from '../../text/help.js';
import { print, printJson, reportError } from '../../text/output.js';

const FILE_FORMAT = `
Belts of your own go in a JSON file like this one:
  { "belts": [
    { "name": "FLAT-30",
      "masses": [{ "mass": "0.12 kg/m", "source": "weighed" }],
      "target": { "band": "300N..350N", "source": "machine manual" } },
    { "name": "G14M", "masses": [{ "mass": "7.9 g/m/mm", "source": "label" }] }
  ] }`;

/** `belts SPB 4500`, typed without quotes, is one marking. */
function rejoined(words: string[]): string[] {
  const whole = words.join(' ');
  return words.some((word) => /^\d+$/.test(word)) && decodeIfClear(whole) ? [whole] : words;
}

function decode(marking: string, catalogue: Catalogue, command: Command): void {
  const { json, units } = settingsOf(command);
  try {
    const belt = describeBelt(marking, catalogue, command.opts<{ maker?: string }>().maker);
    if (json) printJson({ ...belt, marking, usualSpelling: belt.marking });
    else print(...beltText(belt, units));
  } catch (error) {
    // One bad marking does not stop the rest.
    if (!(error instanceof InputError)) throw error;
    if (json) printJson({ marking, error: error.message });
    reportError(error);
  }
}

function list(catalogue: Catalogue, command: Command): void {
  if (settingsOf(command).json) {
    for (const { name, masses, target } of catalogue.values()) {
      printJson({ ...describeBelt(name, catalogue), masses, target });
    }
  } else print(...catalogueText(catalogue));
}

export function define(command: Command): void {
  command
    .argument('[marking...]', 'what is printed on the belt; quote one that has spaces')
    .option('--maker <name>', "use this maker's mass")
    .addOption(catalogueOption())
    .addHelpText('after', FILE_FORMAT)
    .action(async (markings: string[]) => {
      const catalogue = await loadCatalogue(command);
      if (markings.length === 0) list(catalogue, command);
      for (const marking of rejoined(markings)) decode(marking, catalogue, command);
    });
  addExamples(command, 'belts', 'belts 1040-8M-50 "SPB 4500 Lw" 390H075DD', 'belts FLAT-30 --catalogue my-belts.json');
}
