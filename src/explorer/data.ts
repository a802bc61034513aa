// What the command hands to the page: the answers of the queries, as plain data.
import type { Location } from '../model/location.js';

/** The `id` of the element that holds the data as JSON. */
export const DATA_ELEMENT = 'data';

/** A state that the page shows with a symbol as well as a colour. */
export type Sign = 'yes' | 'no' | 'uncertain' | 'error' | 'warning' | 'info';

/** One line of an explanation. */
export interface Row {
  text: string;
  /** The key of the item that the text names. */
  to?: string;
  /** A second, quieter line. */
  remark?: string;
  sign?: Sign;
  /** The row explains the nearest earlier row with a smaller depth. The default is 0. */
  depth?: number;
  /** Set if the text is something to type, such as flags. */
  isCode?: boolean;
  location?: Location;
  /** Set if the source lines at `location` are shown without being asked for. */
  showsSource?: boolean;
}

export interface Section {
  title: string;
  rows: Row[];
}

/** An edge: an import, an injection or a link of a cycle. */
export interface Link {
  to: string;
  /** `dashed` is a `forwardRef` or uncertain, and `broken` leads to something that is not there. */
  style?: 'dashed' | 'broken';
  label?: string;
}

export type ItemKind =
  /** An installed package, which stands for its modules until it is opened. */
  | 'library'
  /** A module or, in a framework without modules, a configuration class. */
  | 'module'
  | 'bean'
  | 'absent'
  /** What an injection point asks for and does not get. */
  | 'missing'
  /** A member of a cycle that is no bean or module, such as a file. */
  | 'member'
  | 'problem'
  | 'condition';

/** Anything that can be selected. */
export interface Item {
  /** Unique, and the same in each run, so that it can stand in a URL. */
  key: string;
  kind: ItemKind;
  name: string;
  /** What tells it from others of that name, such as its module. */
  note?: string;
  /** The other names that a search finds it by. */
  terms?: string[];
  sign?: Sign;
  /** One sentence on what it is. */
  statement: string;
  location?: Location;
  sections: Section[];
  /** The key of the module that a bean is in, or of the library that a module is in. */
  container?: string;
  /** The key of the module before it on its shortest import chain. */
  importer?: string;
  /** What it imports or needs. */
  links?: Link[];
  /** For a problem or a condition: the keys of the beans and modules that it is about. */
  subjects?: string[];
  /** For a problem: its cycle or its missing links. */
  edges?: (Link & { from: string })[];
}

/** A position of the slider: the registry after one part of start-up. */
export interface Stop {
  title: string;
  detail: string;
  /** The keys of the modules and beans that exist then. */
  present: string[];
  changes: [key: string, change: 'added' | 'replaced' | 'changed' | 'removed'][];
}

/** The lines of a file that some location needs, with secrets masked. */
export interface SourceFile {
  file: string;
  /** `isAltered` is true if the text differs from the file's, so that columns do not apply. */
  lines: [number: number, text: string, isAltered: boolean][];
}

export interface ExplorerData {
  application: string;
  /** The framework's display name. */
  framework: string;
  /** What this framework calls an item of the kind `module`. */
  moduleWords: { one: string; many: string };
  /** What a reader must know to trust the graph, such as that it is incomplete. */
  notes: string[];
  items: Item[];
  /** Empty if start-up has no post-processor loop. */
  stops: Stop[];
  sources: SourceFile[];
}
