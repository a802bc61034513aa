/** What the user can change to get a different result. */
export interface Advice {
  /** Command-line flags, such as `--profile prod`, or a description of a source edit. */
  fix?: string;
  /** Set if `fix` holds command-line flags. */
  isFlag?: boolean;
}
