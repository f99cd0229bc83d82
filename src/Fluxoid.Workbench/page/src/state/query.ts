import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { asFailure, call, type Failure, type Question } from "../api";

/** A request younger than this is let finish: were every one cancelled, nothing would be drawn while a slider is dragged. */
const graceMs = 120;

export type Outcome<T> = { key: string; question: Question } & (
  { answer: T; failure?: undefined } | { answer?: undefined; failure: Failure }
);

interface Pace {
  /** The question must first stay the same for this long. */
  restMs?: number;
  /** Goes after the foreground's answer is on screen, unless that takes longer than the grace. */
  background?: boolean;
  /** Is the one query that the background ones give way to. */
  foreground?: boolean;
}

/** The background queries that are waiting for their turn. */
const held = new Map<object, () => void>();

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

  private static foreground?: Query<unknown>;
  private running?: { key: string; since: number; stop: AbortController };
  private timer?: number;

  /** `ask` gives null when there is nothing to ask. */
  constructor(
    private readonly route: string,
    private readonly ask: () => Question | null,
    private readonly pace: Pace = {},
  ) {
    if (pace.foreground) Query.foreground = this;
    effect(() => {
      const key = this.key.value;
      untracked(() => {
        if (key === null) this.outcome.value = null;
        this.schedule();
      });
    });
  }

  private schedule() {
    const { restMs, background } = this.pace,
      send = () => void this.send();
    if (held.has(this) && !this.current.value) return;
    held.delete(this);
    clearTimeout(this.timer);
    if (this.key.value === this.running?.key) return;
    if (this.current.value || restMs) this.cancel();
    if (this.current.value) return;
    const wait = restMs ?? (this.running ? this.running.since + graceMs - performance.now() : 0);
    if (wait > 0) this.timer = window.setTimeout(send, wait);
    else if (!background) send();
    else {
      held.set(this, send);
      this.timer = window.setTimeout(send, graceMs);

      // By then any foreground request for the same change has started.
      queueMicrotask(() => {
        if (!Query.foreground?.running) held.get(this)?.();
      });
    }
  }

  private cancel() {
    this.running?.stop.abort();
    this.running = undefined;
    this.progress.value = null;
  }

  private async send() {
    held.delete(this);
    clearTimeout(this.timer);
    this.cancel();
    const key = this.key.value;
    if (key === null) return;
    const question = JSON.parse(key) as Question,
      mine = (this.running = { key, since: performance.now(), stop: new AbortController() });
    const result = await call<T>(this.route, question, {
      signal: mine.stop.signal,
      progress: (share) => {
        this.progress.value = share;
      },
    }).then(
      (answer) => ({ answer }),
      (error: unknown) => ({ failure: asFailure(error) }),
    );
    if (this.running !== mine) return;
    this.running = undefined;
    batch(() => {
      this.progress.value = null;
      this.outcome.value = { key, question, ...result };
    });
    if (!this.running) this.schedule();
    if (this.pace.foreground)
      requestAnimationFrame(() =>
        setTimeout(() => {
          for (const release of [...held.values()]) release();
        }),
      );
  }
}
