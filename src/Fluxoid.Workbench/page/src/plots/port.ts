// The port's curve: its minima, its stable and unstable parts, and the point under the pointer.
import type { Column, Equilibrium, Values } from "../api";
import { column, nearest } from "../numbers";
import type { Figure, Line } from "./figure";
import type { Position } from "./Plot";
import { extent } from "./ranges";

export interface PortCurve {
  phase: Values;
  current: Values;
  energy: Values;
  stable: Values;
}

/** A minimum on the curve, and its row in the table of equilibria if it has one. */
export interface Well {
  phase: number;
  energy: number;
  row: number | null;
}

/** As a share of the plot's height: how near an interpolated well's energy must be to a listed minimum's. */
const energyMatch = 0.01;

/** The pointer's height counts for little: it only picks among the points near its phase. */
const heightWeight = 0.1;

export function portCurve(table: Column[]): PortCurve {
  const values = (name: string) => column(table, name)?.values ?? [];
  return { phase: values("phase"), current: values("current"), energy: values("energy"), stable: values("stable") };
}

/** How far from the point before to this one the current rises through zero on a stable stretch, if it does. */
function risingZero({ phase, current, stable }: PortCurve, i: number): number | null {
  const before = current[i - 1];
  const after = current[i];
  if (before == null || after == null || !stable[i]) return null;
  const crosses = before <= 0 ? after > 0 : after <= 0;
  const rises = (after - before) * (phase[i]! - phase[i - 1]!) > 0;
  return crosses && rises ? before / (before - after) : null;
}

/** The places where the stable curve carries no current into the port, each matched by its energy to an equilibrium. */
export function wellsOf(curve: PortCurve, equilibria: Equilibrium[]): Well[] {
  const minima = equilibria.map((each) => (each.index === 0 ? each.energy : null));
  const [low, high] = extent(curve.energy);
  return curve.phase.flatMap((_, i) => {
    const share = risingZero(curve, i);
    if (share === null) return [];
    const interpolate = (values: Values) => values[i - 1]! + share * (values[i]! - values[i - 1]!);
    const energy = interpolate(curve.energy);
    const row = nearest(minima, energy);
    const matches = Math.abs((minima[row] ?? Infinity) - energy) < energyMatch * (high - low);
    return [{ phase: interpolate(curve.phase), energy, row: matches ? row : null }];
  });
}

/** A dashed line where the inner nodes are unstable, which runs one point on to meet the solid line. */
export function stabilityLines({ phase, stable }: PortCurve, y: Values, colour: string): Line[] {
  const wellInsideStable = (i: number) => stable[i] && stable[i - 1] !== 0 && stable[i + 1] !== 0;
  return [
    { x: phase, y: y.map((value, i) => (wellInsideStable(i) ? null : value)), colour, width: 1.2, dashed: true },
    { x: phase, y: y.map((value, i) => (stable[i] ? value : null)), colour, width: 2 },
  ];
}

/** The point of a curve that is nearest to the pointer. The curve may double back, so its phase alone will not do. */
export function pointUnder(pointer: Position, { phase }: PortCurve, y: Values, figure: Figure): number {
  const width = figure.x[1] - figure.x[0];
  const height = figure.y[1] - figure.y[0];
  const distances = y.map((value, i) => {
    const across = (phase[i]! - pointer.x) / width;
    const up = ((value ?? Infinity) - pointer.y) / height;
    return Math.hypot(across, heightWeight * up);
  });
  return nearest(distances, 0);
}
