import type { Command } from 'commander';
import { listMicrophones } from '../../../meters/microphone/list.js';
import { listPorts } from '../../../meters/serial/ports.js';
import { shellWord } from '../../../text.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { printTable } from '../../text/table.js';

export function define(command: Command): void {
  addExamples(command, 'ports', 'ports --json').action(async () => {
    const [ports, microphones] = await Promise.all([listPorts(), listMicrophones()]);
    if (settingsOf(command).json) {
      const asPorts = microphones.map(({ name, description }) => ({
        path: name,
        description,
        isLikelyMeter: false,
        kind: 'microphone',
      }));
      return [...ports, ...asPorts].forEach((port) => void printJson(port));
    }
    if (ports.length > 0) {
      const rows = ports.map(({ path, description, isLikelyMeter }) => [
        path,
        isLikelyMeter ? 'likely' : 'unlikely',
        description,
      ]);
      await printTable([['Port', 'Meter', 'Description'], ...rows]);
    }
    if (microphones.length > 0) {
      const rows = microphones.map(({ name, description }) => [`--mic ${shellWord(name)}`, description]);
      await printTable([['Microphone', 'Description'], ...rows]);
    }
    print(adviceFor(ports.filter(({ isLikelyMeter }) => isLikelyMeter).map(({ path }) => path)));
  });
}

function adviceFor(likelyPaths: string[]): string {
  if (likelyPaths.length > 1) return 'Several may be meters: name one with --port.';
  if (likelyPaths.length === 1) return `measure will use ${likelyPaths[0]} unless --port names another.`;
  return 'No meter was found. Plug one in with a cable that carries data, or measure with --mic, --file or --hz.';
}
