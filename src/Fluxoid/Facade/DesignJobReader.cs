using Fluxoid.Formats;

namespace Fluxoid.Facade;

internal static class DesignJobReader
{
    public static DesignJob Read(string path)
    {
        var job = new JobFile(path, "circuits", "require", "maximize", "minimize");
        var several = job.Optional("circuits");
        if (several is not null && job.Optional("circuit") is not null)
            throw several.Place.Error("give circuit or circuits, not both");

        var places = new Dictionary<string, Place>();
        return new()
        {
            Circuits = (several ?? job.Needed("circuit")).List("circuit").ConvertAll(job.CircuitOf),
            Vary = job.Vary(),
            Require = job.Optional("require")?.List("require").ConvertAll(item => Placed(item, "a requirement")) ?? [],
            Maximize = job.Optional("maximize") is { } most ? Placed(most, "maximize") : null,
            Minimize = job.Optional("minimize") is { } least ? Placed(least, "minimize") : null,
            Starts = job.Starts,
            Seed = job.Seed,
            Files = job.Files,
            Places = places,
        };

        // An expression's text, remembering where it stands for the errors that come later.
        string Placed(Yaml node, string what)
        {
            places[node.Text(what)] = node.Place;
            return node.Text(what);
        }
    }
}
