export function Plots() {
  return <section aria-label="Plots" />;
}
