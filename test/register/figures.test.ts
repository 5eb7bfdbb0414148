import { expect, it } from 'vitest';
import { BUILT_IN, extendCatalogue } from '../../src/belts/catalogue/catalogue.js';
import { parseBeltsFile } from '../../src/belts/catalogue/schema.js';
import { saveCalibration } from '../../src/log/calibrations.js';
import { saveMeasurement } from '../../src/log/records.js';
import { appendEntry } from '../../src/log/store/entries.js';
import { differencesToday } from '../../src/register/figures.js';
import { isIncomplete } from '../../src/register/job.js';
import { findDrive, plantOf } from '../../src/workspace/drives.js';
import { editDrive } from '../../src/workspace/edit-drive.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { daysFromNow } from '../log/clock.js';
import { newLogPath } from '../log/log-files.js';
import { sampleDrive, sampleMeasurement } from '../log/samples.js';
import { snapshot } from '../support/drives.js';
import { addDrive, reviseDrive } from '../support/register.js';

const OWN = { masses: [{ mass: '0.25 kg/m', source: 'weighed' }], target: { band: '500N..600N', source: 'manual' } };
const belts = ['SPB', 'FLAT-30'].map((name) => ({ name, ...OWN }));
const withOwnBelts = { catalogue: extendCatalogue(BUILT_IN, parseBeltsFile(JSON.stringify({ belts }), 'own.json')) };
const FAN = { belt: 'SPB4500', pulleys: '280mm,1000mm' };

function plantWith(register) {
  const plant = new Workspace(newLogPath(), {}, null, () => {});
  plant.write(register);
  const edit = (changes) => plant.write((log) => editDrive(log, 'F', { options: {}, ...changes }, { context: {} }));
  const figures = (typed = {}) => {
    const { massKgPerM, target } = plant.job('F', typed).drive;
    return [massKgPerM?.value, Math.round(target?.minN ?? 0)];
  };
  const differences = () => plant.read((log) => differencesToday(findDrive(log, 'F'), plantOf(log, {})));
  return { plant, edit, figures, differences };
}

const added = (options, context) => (log) => addDrive(log, sampleDrive('F', { options }), null, context);

/** As version 0.1.0 stored a drive. */
const released = (options) => (log) => {
  const stored = { isRetired: false, newBeltAt: null, takenAt: daysFromNow(-9), technician: null, replaces: [] };
  appendEntry(log, { kind: 'drive', data: { ...sampleDrive('F', { options }), ...stored } });
};

it.each([FAN, { belt: 'FLAT-30', span: '500mm' }])('keeps the figures of %o without its catalogue', (options) => {
  const { plant, edit, figures } = plantWith(added(options, withOwnBelts));
  expect(figures()).toEqual([0.25, 500]);
  edit({ location: 'Yard', route: 'east', interval: '30d' });
  edit({ options: { belts: '2' } });
  plant.write((log) => reviseDrive(log, findDrive(log, 'F'), { context: {} }));
  expect(figures()).toEqual([0.25, 500]);
  expect(figures({ target: '400N..450N' })).toEqual([0.25, 400]);
});

it("says how today's figures differ, and adopts them in one edit", () => {
  const { edit, figures, differences } = plantWith(added(FAN, withOwnBelts));
  expect(differences()).toEqual([
    expect.stringMatching(/^target .* in place of 500–600 N/),
    expect.stringMatching(/^mass/),
  ]);
  edit({ adoptsFigures: true });
  expect([figures(), differences()]).toEqual([[0.19, 630], []]);
});

it('holds a drive of version 0.1.0 to the target that it had, through edits', () => {
  const { edit, figures, differences } = plantWith(released(FAN));
  expect(figures()).toEqual([0.19, 869]);
  edit({ location: 'Yard' });
  edit({ options: { condition: 'used' } });
  expect([figures(), differences().length]).toEqual([[0.19, 869], 1]);
});

it('finds the own figures of such a drive in its last record', () => {
  const { plant, figures } = plantWith(released(FAN));
  plant.write((log) =>
    saveMeasurement(log, sampleMeasurement({ tag: 'F', drive: snapshot(FAN, withOwnBelts), takenAt: daysFromNow(-1) })),
  );
  expect(figures()).toEqual([0.25, 500]);
});

it('keeps the tension of a target in hertz on another span, unless the target is typed again', () => {
  const { plant } = plantWith(added({ mass: '0.31kg/m', span: '276mm', target: '93Hz' }));
  const aimHz = (typed) => plant.job('F', { span: '350mm', ...typed }).drive.target?.nominalHz;
  expect([aimHz({}), aimHz({ target: '93Hz' })]).toEqual([expect.closeTo((93 * 276) / 350), 93]);
});

it('lets an incomplete drive be moved, calibrated and completed', () => {
  const { plant, edit, figures } = plantWith(added({ belt: 'SPB2500' }));
  const lacksFigures = () => isIncomplete(plant.find('F').drive, plant.find('F').plant);
  expect(edit({ route: 'east' }).after.route).toBe('east');
  expect(() => edit({ options: { span: 'long' } })).toThrow(/--span/);
  expect(lacksFigures()).toBe(true);
  const { massSubject: subject } = plant.solve('F', {});
  const calibration = { kind: 'mass', subject, value: 0.2, uncertainty: 0.02, reference: 'a 12 g clip' };
  plant.write((log) => saveCalibration(log, { ...calibration, takenAt: daysFromNow(0) }));
  edit({ options: { pulleys: '180mm,355mm', target: '700N..800N' } });
  expect([lacksFigures(), figures()]).toEqual([false, [0.2, 700]]);
});

it('names what an edit drops', () => {
  const { edit } = plantWith(added({ ...FAN, weighed: '860g' }));
  expect(edit({ options: { belt: 'spb 4500' } }).dropped).toEqual([]);
  expect(edit({ options: { belt: 'SPB4750' } }).dropped).toEqual(['weighed']);
});
