export interface Column {
  index: number;
  heading: string;
  /** What it gives: a drive option, or another key of `HEADINGS`. Null when it is left out. */
  key: string | null;
  /** From the heading, for cells that have none. */
  unit: string | null;
  /** It goes on with the column to its left: as that one's units, or under the same merged heading. */
  continues: 'unit' | 'value' | null;
  /** Its first filled cells. */
  sample: string[];
}
