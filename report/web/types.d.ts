// The data that package report writes into a page. Times are in seconds and f0 is in Hz.

interface Span { start: number; end: number }
type Point = [time: number, f0: number];

interface Tally {
  name: string;
  duration: number;
  range?: [low: number, median: number, high: number];
  tones: Record<string, number | undefined>;
}

interface Entry extends Tally {
  speaker: string;
  /** Absent if the analysis failed. */
  page?: string;
  voiced?: number;
  confidence?: number;
  jumps?: number;
  /** Seconds of voice set aside as creak or errors. */
  strays?: number;
  /** Mean confidence of the labels. */
  labels?: number;
  clipped?: number;
  doubt: number;
  reasons?: string[];
}

interface Speaker extends Tally { recordings: number; toCheck: number }
interface Corpus { recordings: Entry[]; speakers: Speaker[]; growing?: boolean }

interface Track { start: number; step: number; f0: number[]; confidence?: number[]; jumps?: number[] }
interface Contour { id: string; name: string; straight: boolean; points: Point[] }
/** An item whose start is its end is a point. */
interface Tier { name: string; level?: string; starts: number[]; ends: number[]; labels: string[]; doubtful?: number[] }
interface Wave { step: number; peak: number; bounds: string }

interface Soundtrack {
  rate: number;
  /** Samples in all, and in each part. */
  length: number;
  part: number;
  versions: string[];
  inline: Record<string, string | undefined>;
  folder: string;
}

interface Recording {
  summary: Entry;
  index: string;
  settings: string;
  warnings?: string[];
  bottom: number;
  top: number;
  track?: Track;
  speech?: Span[];
  register?: { name: string; f0: number }[];
  declinations?: [Point, Point][];
  contours?: Contour[];
  tiers?: Tier[];
  wave?: Wave;
  sound?: Soundtrack;
  ordered?: boolean;
  /** Present if an editor serves the page. */
  editing?: Editing;
}

interface Editing { address: string; revision: string; edits: number; undone: number }
/** As package correct defines it. */
interface Edit { level: string; from?: number; to?: number; f0?: number; label?: string; octaves?: number }
interface Splice { path: (string | number)[]; at: number; remove: number; insert: unknown[] }
interface Reply extends Editing { edit: Edit; splices: Splice[] }

interface Column<Row> {
  title: string;
  hint?: string;
  /** What the column sorts by; rows without it go last. */
  key: (row: Row) => number | string | undefined;
  cell: (row: Row) => Node | string;
  /** Text reads from the left, and sorts upward at first. */
  text?: boolean;
}
