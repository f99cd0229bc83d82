namespace Fluxoid.Studies;

/// <summary>A curve's own columns at one point, and the branches' phases there.</summary>
/// <param name="Row">The columns.</param>
/// <param name="Phases">Empty if no quantity will need them, as a long chain has many.</param>
internal readonly record struct CurvePoint(double[] Row, double[] Phases);
