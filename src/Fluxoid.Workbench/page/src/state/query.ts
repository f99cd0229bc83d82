import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Question } from "../api";
import { asFailure, call, type Failure } from "../client";

/** A younger request is let finish: were every one cancelled, nothing would be drawn while a slider is dragged. */
const graceMs = 120;

/** Answers that took this long are kept, up to a number, for a slider that comes back. */
const kept = { leastMs: 500, most: 12 };

type Reply<T> = { answer: T; failure?: undefined } | { answer?: undefined; failure: Failure };
export type Outcome<T> = {
  key: string;
  question: Question;
  /** How long the answer took; missing while it is still being refined. */
  tookMs?: number;
} & Reply<T>;

export interface Warned {
  warnings: string[];
}

interface Pace {
  /** The question must first stay the same for this long. */
  restMs?: number;
  /**
   * One query is the foreground. Those in the background go after its answer is on screen, unless that takes longer
   * than the grace.
   */
  priority?: "foreground" | "background";
}

interface Request {
  key: string;
  startedAt: number;
  stop: AbortController;
}

function afterNextPaint(action: () => void) {
  requestAnimationFrame(() => setTimeout(action));
}

/** Keeps one route's answer up to date with a question that changes, with at most one request under way. */
export class Query<T extends Warned> {
  readonly outcome = signal<Outcome<T> | null>(null);

  /** The share done, once the server has called the request slow. */
  readonly progress = signal<number | null>(null);

  /** The question as text, by which two are compared. */
  private readonly key = computed(() => {
    const question = this.ask();
    return question && JSON.stringify(question);
  });

  /** Whether the outcome is that of the question as it now stands. */
  readonly current = computed(() => this.key.value === null || this.key.value === this.outcome.value?.key);

  /** Whether that outcome is also the last that will come. */
  readonly finished = computed(
    () => this.key.value === null || (this.current.value && this.outcome.value?.tookMs !== undefined),
  );

  readonly answer = computed(() => this.outcome.value?.answer);

  private static foreground?: Query<Warned>;

  /** The background queries that are waiting for their turn. */
  private static readonly held = new Set<Query<Warned>>();

  private running?: Request;
  private timer?: number;
  private slowOutcomes: Outcome<T>[] = [];

  /** `ask` gives null when there is nothing to ask. */
  constructor(
    private readonly route: string,
    private readonly ask: () => Question | null,
    private readonly pace: Pace = {},
  ) {
    if (pace.priority === "foreground") Query.foreground = this;
    effect(() => {
      const key = this.key.value;
      untracked(() => {
        if (key === null) this.outcome.value = null;
        else this.outcome.value = this.slowOutcomes.find((each) => each.key === key) ?? this.outcome.value;
        this.schedule();
      });
    });
  }

  private static releaseHeld() {
    for (const query of [...Query.held]) void query.send();
  }

  private schedule() {
    const waitingItsTurn = Query.held.has(this) && !this.finished.value;
    if (waitingItsTurn) return;
    this.stopWaiting();
    if (this.key.value === this.running?.key) return;
    if (this.finished.value || this.pace.restMs) this.cancel();
    if (this.finished.value) return;

    const waitMs = this.pace.restMs ?? this.graceLeftMs();
    if (waitMs > 0) this.sendAfter(waitMs);
    else if (this.pace.priority === "background") this.giveWay();
    else void this.send();
  }

  private graceLeftMs(): number {
    return this.running ? this.running.startedAt + graceMs - performance.now() : 0;
  }

  private sendAfter(waitMs: number) {
    this.timer = window.setTimeout(() => void this.send(), waitMs);
  }

  private giveWay() {
    Query.held.add(this);
    this.sendAfter(graceMs);

    // By then any foreground request for the same change has started.
    queueMicrotask(() => {
      if (!Query.foreground?.running && Query.held.has(this)) void this.send();
    });
  }

  private stopWaiting() {
    Query.held.delete(this);
    clearTimeout(this.timer);
  }

  private cancel() {
    this.running?.stop.abort();
    this.running = undefined;
    this.progress.value = null;
  }

  private async send() {
    this.stopWaiting();
    this.cancel();
    const key = this.key.value;
    if (key === null) return;

    const question = JSON.parse(key) as Question;
    const request = { key, startedAt: performance.now(), stop: new AbortController() };
    this.running = request;
    const reply = await this.fetch(question, request);
    if (this.running !== request) return;

    this.running = undefined;
    const outcome = { key, question, tookMs: performance.now() - request.startedAt, ...reply };
    if (outcome.answer && outcome.tookMs > kept.leastMs)
      this.slowOutcomes = [outcome, ...this.slowOutcomes].slice(0, kept.most);
    batch(() => {
      this.progress.value = null;
      this.outcome.value = outcome;
    });

    // The outcome may itself have changed the question and started the next request.
    if (!this.running) this.schedule();
    if (this.pace.priority === "foreground") afterNextPaint(() => Query.releaseHeld());
  }

  private async fetch(question: Question, request: Request): Promise<Reply<T>> {
    let soFar: T | undefined;
    const progress = (share: number, rough?: T) => {
      soFar = rough ?? soFar;
      if (this.running !== request) return;
      this.progress.value = share;
      if (rough) this.outcome.value = { key: request.key, question, answer: rough };
    };
    try {
      return { answer: await call<T>(this.route, question, { signal: request.stop.signal, progress }) };
    } catch (error) {
      // What had come is kept, with the reason that no more did.
      const failure = asFailure(error);
      return soFar ? { answer: { ...soFar, warnings: [...soFar.warnings, failure.message] } } : { failure };
    }
  }
}
