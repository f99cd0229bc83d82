// Values kept in the browser. The tab's own store is read first, so that two tabs keep apart; the shared one outlives
// a closed tab.
import { signal } from "@preact/signals";

export const storageFailed = signal(false);

export function recall<T>(key: string): T | null {
  try {
    const text = sessionStorage.getItem(key) ?? localStorage.getItem(key);
    return text === null ? null : (JSON.parse(text) as T);
  } catch {
    return null;
  }
}

export function remember(key: string, value: unknown) {
  try {
    const text = JSON.stringify(value);
    sessionStorage.setItem(key, text);
    localStorage.setItem(key, text);
  } catch {
    storageFailed.value = true;
  }
}
