using Fluxoid.Formats;

namespace Fluxoid;

public sealed partial class Scattering
{
    /// <summary>
    /// The text of a Touchstone file, whose name should end in <c>.sNp</c> for N feeds. It is version 1, or version 2
    /// if the feeds' impedances differ.
    /// </summary>
    /// <param name="title">A comment for the top of the file. The warnings follow it.</param>
    /// <exception cref="InputException">The frequencies do not rise.</exception>
    /// <exception cref="NoAnswerException">An entry has no value.</exception>
    public string ToTouchstone(string? title = null) =>
        new TouchstoneWriter(Feeds, Impedances, Frequencies, Values).Write(title, Warnings);
}
