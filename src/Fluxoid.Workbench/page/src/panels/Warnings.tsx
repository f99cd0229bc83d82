/** A panel's warnings, each in full. A long list scrolls, so the count says how many there are to read. */
export function Warnings({ list = [] }: { list?: string[] }) {
  const distinct = [...new Set(list)];
  if (distinct.length === 0) return null;
  return (
    <div class="warnings">
      {distinct.length > 1 && <b>{distinct.length} warnings</b>}
      <ul tabIndex={0} aria-label="Warnings">
        {distinct.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </div>
  );
}
