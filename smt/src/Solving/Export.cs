namespace Manet.Smt;

/// <summary>Saves obligations as files that another solver can check.</summary>
internal static class Export
{
    /// <summary>
    /// Writes <c>NAME.smt2</c>, which should be unsat, and <c>premises/NAME.smt2</c>, which should be sat.
    /// </summary>
    /// <exception cref="InputException">The directory cannot be written.</exception>
    public static void Save(IEnumerable<Obligation> obligations, string directory)
    {
        try
        {
            string premises = Directory.CreateDirectory(Path.Combine(directory, "premises")).FullName;
            foreach (var obligation in obligations)
            {
                Write(Path.Combine(directory, obligation.Name + ".smt2"), obligation.Script);
                Write(Path.Combine(premises, obligation.Name + ".smt2"), obligation.PremisesScript);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"cannot save the obligations in '{directory}': {failure.Message}");
        }
    }

    private static void Write(string path, string script)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        File.WriteAllText(draft, "; manet proof obligation, format 1\n" + script + "\n");
        File.Move(draft, path, overwrite: true);
    }
}
