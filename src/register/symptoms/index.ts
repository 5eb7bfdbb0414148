// The causes of a symptom, ranked by what the log knows of the drive.

export { type Knowledge, type RankedCause, rankCauses, type Standing } from './evidence.js';
export { type BeltKind, causesOf, findSymptom, listSymptoms, type Symptom } from './symptoms.js';
