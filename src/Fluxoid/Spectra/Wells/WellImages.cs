namespace Fluxoid.Spectra;

/// <summary>A periodic image of a well: its whole turns, and how far it lies from another well, in ξ.</summary>
internal readonly record struct WellImage(double[] Turns, double[] Apart);

/// <summary>
/// Lists the images of a well that overlap another, by Fincke and Pohst's method: after Gram-Schmidt, each lattice
/// coordinate has a range given the later ones.
/// </summary>
internal sealed class WellImages
{
    /// <summary>Overlaps below this are a thousand times under the ridge that is added to them.</summary>
    private const double SmallestOverlap = 1e-12;

    /// <summary>With more images than this the states are spread over the whole lattice.</summary>
    private const int MostImages = 20_000;

    private readonly double[][] steps;
    private readonly List<double[]> upright = [];

    /// <summary>
    /// The largest squared distance d² that counts; states of n quanta overlap by about (d²/2)ⁿ exp(-d²/4) / n!.
    /// </summary>
    private readonly double longest;

    public WellImages(WellStates states, DegreesOfFreedom freedom, int quanta)
    {
        steps = Arrays.Fill(freedom.Periodic, a =>
            states.ToModes(Arrays.Unit(freedom.Dynamic, a).Map(x => Math.Tau * x))
        );
        foreach (var step in steps)
        {
            double[] rest = [.. step];
            foreach (var other in upright)
                Dense.AddScaled(rest, -Dense.Dot(rest, other) / Dense.Dot(other, other), other);
            upright.Add(rest);
        }

        longest = 2 * quanta;
        while (
            quanta * Math.Log(longest / 2) - longest / 4 - Math.Log(Maths.Factorial(quanta)) > Math.Log(SmallestOverlap)
        )
            longest++;
    }

    public List<WellImage> Near(double[] apart)
    {
        var found = new List<WellImage>();
        Visit(steps.Length - 1, new(new double[steps.Length], apart), 0, found);
        return found;
    }

    private void Visit(int axis, WellImage image, double used, List<WellImage> found)
    {
        if (found.Count > MostImages)
            throw new NoAnswerException("the wells are too shallow for tight-binding; use exact");
        if (axis < 0)
        {
            if (Dense.Dot(image.Apart, image.Apart) <= longest)
                found.Add(image with { Turns = [.. image.Turns] });
            return;
        }

        Interruption.Poll();
        double square = Dense.Dot(upright[axis], upright[axis]);
        double along = Dense.Dot(image.Apart, upright[axis]) / square;
        double reach = Math.Sqrt(Math.Max(0, longest - used) / square);
        for (double turn = Math.Ceiling(-along - reach); turn <= reach - along; turn++)
        {
            image.Turns[axis] = turn;
            Visit(
                axis - 1,
                image with
                {
                    Apart = Dense.Moved(image.Apart, turn, steps[axis]),
                },
                used + square * Maths.Square(along + turn),
                found
            );
        }
    }
}
