using System.Runtime.InteropServices;

namespace Fluxoid.Numerics;

internal static class Arrays
{
    public static TOut[] Map<TIn, TOut>(this TIn[] items, Converter<TIn, TOut> convert) =>
        Array.ConvertAll(items, convert);

    public static T[] Fill<T>(int count, Func<int, T> make)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++)
            items[i] = make(i);
        return items;
    }

    /// <summary>The numbers from 0 below a count that pass a test.</summary>
    public static int[] Where(int count, Func<int, bool> passes) => [.. Enumerable.Range(0, count).Where(passes)];

    /// <summary>Numbers the items that pass a test from 0, and gives the others -1.</summary>
    public static int[] Number(int count, Func<int, bool> passes)
    {
        int next = 0;
        return Fill(count, item => passes(item) ? next++ : -1);
    }

    public static double[] Unit(int size, int axis) => Fill(size, i => i == axis ? 1.0 : 0);

    public static Real[] AsReals(this double[] values) => MemoryMarshal.Cast<double, Real>(values).ToArray();

    public static double[] AsDoubles(this Real[] values) => MemoryMarshal.Cast<Real, double>(values).ToArray();
}
