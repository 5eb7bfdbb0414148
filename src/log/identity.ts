// The ids of drives and visits, and the names under which an entry that has no id is filed.

import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import type { DriveOptions } from '../drives/options.js';
import { keyOf } from '../text.js';
import type { Measurement } from '../visit/measurement.js';
import type { DriveDetails, Entry, EntryContent } from './kinds.js';
import { idOf } from './kinds.js';

export function hashOf(content: string | Uint8Array): string {
  return bytesToHex(sha256(typeof content === 'string' ? utf8ToBytes(content) : content));
}

/** An id for a visit, or for an owner's machine. */
export function randomId(): string {
  return bytesToHex(randomBytes(8));
}

const normalised = (text: string | null | undefined): string => keyOf(text ?? '').replace(/[\s-]/g, '');

/** What tells two machines with one tag apart. A drive with no marking goes by its preset or its target. */
export function beltAndPlace({ options, location }: Pick<DriveDetails, 'options' | 'location'>): [string, string] {
  return [normalised(options.belt ?? options.preset ?? options.target), normalised(location)];
}

/** Whether two descriptions name a different belt or place. What one of them leaves out is no difference. */
export function describeOtherMachines(...both: Pick<DriveDetails, 'options' | 'location'>[]): boolean {
  const [first = [], second = []] = both.map(beltAndPlace);
  return first.some((value, at) => value && second[at] && value !== second[at]);
}

/**
 * The id that a drive gets when it is registered, and then keeps through every edit. It is made from the tag, belt and
 * place of that moment, so that two laptops which import one list get the same drives. With no place, the pulleys
 * stand in for it. Drives of older formats are filed by this too, so the formula is part of the log's format.
 */
export function newDriveId(details: Pick<DriveDetails, 'tag' | 'options' | 'location'>): string {
  const [belt, place] = beltAndPlace(details);
  return idOf(hashOf(JSON.stringify([keyOf(details.tag), belt, place || normalised(details.options.pulleys)])));
}

const BY_TAG = 'tag:';
const BY_DESCRIPTION = 'like:';

/** The name for entries that give only a tag: those of older formats, and those from a label alone. */
export const nameOfTag = (tag: string): string => BY_TAG + keyOf(tag);

/** The key of the tag that such a name stands for; null for any other name. */
export const tagKeyIn = (name: string): string | null => (name.startsWith(BY_TAG) ? name.slice(BY_TAG.length) : null);

/** The name for records with no tag. Machines that are described alike share it, so it is no identity. */
export function nameOfDescription(
  { condition: _condition, ...options }: DriveOptions,
  location: string | null = null,
): string {
  return BY_DESCRIPTION + idOf(hashOf(JSON.stringify([Object.entries(options).sort(), location])));
}

export const isDriveId = (name: string): boolean => !name.includes(':');
export const isDescriptionName = (name: string): boolean => name.startsWith(BY_DESCRIPTION);

export function driveNameOf({ driveId, tag, drive, location, visit }: Measurement): string {
  if (driveId) return driveId;
  return tag === null ? nameOfDescription(visit?.overrides ?? drive.options, location) : nameOfTag(tag);
}

/** The name that an entry is filed under, and a second name that it shows to be the same drive's. */
export function driveNamesIn(content: EntryContent): { drive: string | null; alias: string | null } {
  if (content.kind === 'measurement') return { drive: driveNameOf(content.data), alias: null };
  if (content.kind === 'rename') return { drive: nameOfTag(content.data.from), alias: nameOfTag(content.data.to) };
  if (content.kind !== 'drive') return { drive: null, alias: null };
  const { id, alias = null, tag, replaces } = content.data;
  if (id) return { drive: id, alias };
  return { drive: nameOfTag(tag), alias: replaces.length === 0 ? newDriveId(content.data) : null };
}

/** The visit that an entry is a version of, withdraws or was made at. A record of an older format is its own visit. */
export function visitIdIn(entry: EntryContent & Pick<Entry, 'hash'>): string | null {
  if (entry.kind === 'measurement') return entry.data.visit?.id ?? idOf(entry.hash);
  if (entry.kind === 'void') return entry.data.visit ?? idOf(entry.data.record);
  return entry.kind === 'drive' ? (entry.data.visit?.id ?? null) : null;
}
