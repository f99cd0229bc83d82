import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { asFailure, call, type Failure, type Question } from "../api";

/** A request younger than this is let finish: were every one cancelled, nothing would be drawn while a slider is dragged. */
const graceMs = 120;

export type Outcome<T> = { key: string; question: Question } & ({ answer: T; failure?: undefined } | { answer?: undefined; failure: Failure });

/** Keeps one route's answer up to date with a question that changes, with at most one request under way. */
export class Query<T> {
  readonly outcome = signal<Outcome<T> | null>(null);

  /** The share done, once the server has called the request slow. */
  readonly progress = signal<number | null>(null);

  private readonly key = computed(() => {
    const question = this.ask();
    return question && JSON.stringify(question);
  });

  /** Whether the outcome is that of the question as it now stands. */
  readonly current = computed(() => this.key.value === null || this.key.value === this.outcome.value?.key);

  readonly answer = computed(() => this.outcome.value?.answer);

  private running?: { key: string; since: number; stop: AbortController };
  private timer?: number;

  /** `ask` gives null when there is nothing to ask. With a delay, the question must first stay the same for that long. */
  constructor(private readonly route: string, private readonly ask: () => Question | null, delayMs = 0) {
    effect(() => {
      const key = this.key.value;
      untracked(() => {
        clearTimeout(this.timer);
        if (key === null) this.outcome.value = null;
        if (key !== null && key === this.running?.key) return;
        if (this.current.value) return this.cancel();
        const wait = this.running ? this.running.since + graceMs - performance.now() : 0;
        if (delayMs) this.cancel();
        if (delayMs || wait > 0) this.timer = window.setTimeout(() => void this.send(), delayMs || wait);
        else void this.send();
      });
    });
  }

  private cancel() {
    this.running?.stop.abort();
    this.running = undefined;
    this.progress.value = null;
  }

  private async send() {
    clearTimeout(this.timer);
    this.cancel();
    const key = this.key.value;
    if (key === null) return;
    const question = JSON.parse(key) as Question, mine = this.running = { key, since: performance.now(), stop: new AbortController() };
    const result = await call<T>(this.route, question, { signal: mine.stop.signal, progress: (share) => { this.progress.value = share; } })
      .then((answer) => ({ answer }), (error: unknown) => ({ failure: asFailure(error) }));
    if (this.running !== mine) return;
    this.running = undefined;
    batch(() => {
      this.progress.value = null;
      this.outcome.value = { key, question, ...result };
    });
    if (!this.current.value && !this.running) void this.send();
  }
}
