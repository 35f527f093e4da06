/** A long run should not keep its warnings to the end. */
const LONGEST_HOLD_MS = 2000;

/** Holds warnings back for a moment, so that a failure can be told before them. */
export class HeldWarnings {
  private readonly held: string[] = [];
  private due = Infinity;

  constructor(private readonly tell: (message: string) => void) {}

  readonly add = (message: string): void => {
    if (this.held.length === 0) this.due = performance.now() + LONGEST_HOLD_MS;
    this.held.push(message);
  };

  releaseIfDue(): void {
    if (this.held.length > 0 && performance.now() > this.due) this.release();
  }

  release(): void {
    for (const message of this.held.splice(0)) this.tell(message);
  }
}
