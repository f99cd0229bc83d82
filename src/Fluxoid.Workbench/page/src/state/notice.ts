// The passing message in the header.
import { signal } from "@preact/signals";
import { asFailure } from "../client";

export interface Notice {
  text: string;
  bad?: boolean;
}

export const notice = signal<Notice | null>(null);

export function complain(error: unknown) {
  notice.value = { text: asFailure(error).message, bad: true };
}
