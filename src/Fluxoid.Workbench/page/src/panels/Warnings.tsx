export function Warnings({ list = [] }: { list?: string[] }) {
  const distinct = [...new Set(list)];
  if (distinct.length === 0) return null;
  return (
    <ul class="warnings" tabIndex={0} aria-label="Warnings">
      {distinct.map((warning) => (
        <li key={warning}>{warning}</li>
      ))}
    </ul>
  );
}
