import { useSignal } from "@preact/signals";

interface Props {
  label: string;
  value: string;
  class?: string;
  list?: string;
  placeholder?: string;
  invalid?: boolean;
  onCommit: (text: string) => void;
}

/** A text box that commits on Enter or on leaving it, and is not overwritten by answers that arrive while the user types. */
export function Box({ label, value, invalid, list, onCommit, ...rest }: Props) {
  const typed = useSignal<string | null>(null);
  const commit = () => {
    const text = typed.value;
    typed.value = null;
    if (text !== null) onCommit(text.trim().replaceAll("−", "-"));
  };
  return (
    <input
      type="text"
      {...rest}
      list={list}
      aria-label={label}
      aria-invalid={invalid}
      spellcheck={false}
      autocomplete="off"
      value={typed.value ?? value}
      onInput={(event) => {
        typed.value = event.currentTarget.value;
      }}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === "Enter" || (event.key === "s" && (event.ctrlKey || event.metaKey))) commit();
        if (event.key === "Escape") typed.value = null;
      }}
    />
  );
}
