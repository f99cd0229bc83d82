namespace Fluxoid.Schematics;

/// <summary>One thing that is met along a ladder's top line, from left to right.</summary>
internal abstract record Step
{
    /// <summary>A block from the line down to the rail.</summary>
    public sealed record Shunt(Block Block) : Step;

    /// <summary>A block that hangs from the line, to a node that nothing else touches.</summary>
    public sealed record Stub(Block Block, Node End) : Step;

    /// <summary>A block in the line, between one node and the next.</summary>
    public sealed record Span(Block Block) : Step;

    /// <summary>A break in the line, between two nodes that no link joins.</summary>
    public sealed record Gap : Step;

    /// <summary>Where a node is named, and its arches start. No repeat hides one that is needed.</summary>
    public sealed record Tap(Node Node, bool IsNeeded) : Step;

    /// <summary>Steps in a frame, which stand for several copies.</summary>
    public sealed record Repeat(List<Step> Steps, Label Caption) : Step
    {
        /// <summary>How many frames lie one inside another here.</summary>
        public int Depth => 1 + Steps.OfType<Repeat>().Select(inner => inner.Depth).DefaultIfEmpty().Max();

        public Repeat Mirrored() => this with { Steps = [.. Enumerable.Reverse(Steps).Select(Mirror)] };

        private static Step Mirror(Step step) =>
            step switch
            {
                Span span => new Span(span.Block.Reversed()),
                Repeat repeat => repeat.Mirrored(),
                _ => step,
            };
    }
}
