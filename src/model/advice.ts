/** What the user can change to get another result. */
export interface Advice {
  /** Flags for the command line, such as `--profile prod`, or an edit in words. */
  fix?: string;
  /** Set if `fix` is flags. */
  isFlag?: boolean;
}
