export const isSaveKey = (event: KeyboardEvent) => event.key === "s" && (event.ctrlKey || event.metaKey);
