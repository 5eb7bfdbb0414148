import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDrive } from '../../src/workspace/drives.js';
import { editDrive, retireDrive } from '../../src/workspace/edit-drive.js';
import { scratchFolder } from '../support/command.js';
import { addDrive, exportAll } from '../support/register.js';
import { load, newLog } from './import-support.js';

const LIST = 'Tag,Location,Belt,Belts,Span (mm),Centre (mm),Retired\nA,Roof,SPB2500,2,,,';
const editor = { context: {} };
const edit = (log, options, details = {}) => editDrive(log, 'A', { options, ...details }, editor);
const driveIn = (log) => findDrive(log, 'A', { orRetired: true });
const rowOf = async (log, list, more = {}) => (await load(log, list, more)).rows[0]!;

async function taped() {
  const log = newLog();
  await load(log, LIST);
  edit(log, { span: '812mm' }, { location: 'Attic' });
  return log;
}

async function exported(log) {
  const path = join(scratchFolder(), 'drives.csv');
  await exportAll(log, path);
  return readFileSync(path, 'utf8');
}

describe('a list that is imported again', () => {
  it('undoes no edit, erases nothing and writes nothing', async () => {
    const log = await taped();
    retireDrive(log, 'A', editor);
    const row = await rowOf(log, LIST);
    expect([row.action, row.kept?.map(({ field }) => field)]).toEqual(['unchanged', ['location', 'status']]);
    expect(driveIn(log)).toMatchObject({ location: 'Attic', isRetired: true, options: { span: '812mm' } });
    expect(findDrive(log, 'A', { orRetired: true }).revisions).toHaveLength(3);
  });

  it('changes what changed in it, an emptied cell too, and changes it back', async () => {
    const log = await taped();
    expect((await rowOf(log, LIST.replace(',2,', ',3,'))).changes).toEqual([{ field: 'belts', from: '2', to: '3' }]);
    expect((await rowOf(log, LIST.replace(',2,', ',,'))).changes).toEqual([{ field: 'belts', from: '3', to: null }]);
    expect((await rowOf(log, LIST)).changes).toEqual([{ field: 'belts', from: null, to: '2' }]);
  });

  it.each([
    ['the same field', 'A,Roof,SPB2500,2,800,,', /another span, but it was also edited/],
    ['a field that would erase it', 'A,Roof,SPB2500,2,,830,', /another centre, but it would erase the span/],
  ])('keeps a taped span against a change to %s, and says so each time', async (_, row, message) => {
    const [log, list] = [await taped(), LIST.replace(/A,.*/, row)];
    for (const _ of [1, 2]) expect((await rowOf(log, list)).warnings?.[0]?.message).toMatch(message);
    expect(driveIn(log).options).toEqual({ belt: 'SPB2500', belts: '2', span: '812mm' });
    await load(log, list, { overwrite: true });
    expect(driveIn(log).options.span).not.toBe('812mm');
  });

  it('leads again once it has caught up with an edit', async () => {
    const log = await taped();
    expect((await rowOf(log, LIST.replace('Roof', 'Attic'))).action).toBe('unchanged');
    await load(log, LIST.replace('Roof', 'Cellar'));
    expect(driveIn(log).location).toBe('Cellar');
  });

  it('does not undo another list', async () => {
    const log = await taped();
    await load(log, 'Tag,Belts\nA,4');
    await load(log, LIST);
    expect(driveIn(log).options.belts).toBe('4');
  });

  it('takes the first revision for its past where the log has none, but clears nothing taped', async () => {
    const log = newLog();
    const options = { belt: 'SPB2500', belts: '2', span: '812mm' };
    addDrive(log, { tag: 'A', location: 'Roof', route: null, intervalDays: null, options });
    edit(log, {}, { location: 'Attic' });
    for (const _ of [1, 2]) await load(log, LIST.replace(',2,', ',3,'));
    expect(driveIn(log)).toMatchObject({ location: 'Attic', options: { ...options, belts: '3' } });
  });
});

describe('an export that is imported', () => {
  it('applies its edits, an emptied cell too, and a second round of them', async () => {
    const log = await taped();
    const sheet = await exported(log);
    await load(log, sheet.replace('812mm', '').replace('Attic', 'Cellar'));
    expect([driveIn(log).location, driveIn(log).options.span]).toEqual(['Cellar', undefined]);
    await load(log, sheet.replace('Attic', 'Yard'));
    expect([driveIn(log).location, driveIn(log).options.span]).toEqual(['Yard', '812mm']);
  });

  it('undoes no edit made since it was written', async () => {
    const log = await taped();
    const sheet = await exported(log);
    edit(log, { span: '820mm', power: '11kW' });
    await load(log, sheet.replace('Attic', 'Cellar'));
    expect(driveIn(log)).toMatchObject({ location: 'Cellar', options: { span: '820mm', power: '11kW' } });
  });

  it("is not undone by the plant's list", async () => {
    const log = await taped();
    await load(log, (await exported(log)).replace('SPB2500', 'SPB2650'));
    await load(log, LIST);
    expect(driveIn(log).options.belt).toBe('SPB2650');
  });

  it('applies its edits without its stamps', async () => {
    const log = await taped();
    await load(log, (await exported(log)).replace(/,[^,\r]*\r/g, '\r').replace('812mm', ''));
    expect(driveIn(log).options.span).toBeUndefined();
  });
});
