using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Manet.Smt;

/// <summary>Tells the user's assemblies from libraries, and reads the ones that are loaded from their files.</summary>
internal sealed class UserCode(Assembly main) : IAssemblyResolver
{
    private static readonly string[] Shipped =
    [
        "Manet.Model",
        "Manet.Protocols",
        "Manet.Checker",
        "Manet.Coyote",
        "Manet.Properties",
        "Manet.Sim",
        "Manet.Smt",
    ];

    private readonly Dictionary<Assembly, ModuleDefinition> modules = [];
    private readonly Dictionary<ModuleDefinition, Assembly> users = [];
    private readonly Dictionary<string, Assembly?> assemblies = new() { [main.GetName().Name!] = main };

    /// <summary>All but manet's own, and signed libraries that know nothing of manet, such as those of .NET.</summary>
    public static bool Owns(Assembly assembly) =>
        assembly.GetName() is var name
        && !Shipped.Contains(name.Name)
        && (
            name.GetPublicKeyToken() is not { Length: > 0 }
            || assembly.GetReferencedAssemblies().Any(reference => Shipped.Contains(reference.Name))
        );

    public static bool Owns(Type type) =>
        type.HasElementType ? Owns(type.GetElementType()!) : Owns(type.Assembly) || type.GenericTypeArguments.Any(Owns);

    public bool Owns(IMemberDefinition? member) =>
        member is MemberReference { Module: { } module } && users.ContainsKey(module);

    /// <summary>What the user's code gets by this name: a loaded assembly, or a file beside its own.</summary>
    public Assembly? Find(string name)
    {
        if (!assemblies.TryGetValue(name, out var found))
        {
            try
            {
                found = AssemblyLoadContext.GetLoadContext(main)!.LoadFromAssemblyName(new(name));
            }
            catch (FileNotFoundException)
            {
                string beside = Path.Combine(Path.GetDirectoryName(main.Location) ?? "", name + ".dll");
                found = File.Exists(beside) ? Assembly.LoadFrom(beside) : null;
            }

            assemblies[name] = found;
        }

        return found;
    }

    public T Definition<T>(MemberInfo member) => (T)Module(member.Module.Assembly).LookupToken(member.MetadataToken);

    public Type Loaded(TypeDefinition type) =>
        users[type.Module].ManifestModule.ResolveType(type.MetadataToken.ToInt32());

    /// <summary>A reading of its own, which the caller may change and must dispose of.</summary>
    public ModuleDefinition Read(Assembly assembly, bool withLines = false)
    {
        if (assembly.IsDynamic || assembly.Location.Length == 0)
        {
            throw new NotSupportedException($"the assembly {assembly.GetName().Name} was not loaded from a file");
        }

        var module = ModuleDefinition.ReadModule(assembly.Location, new() { AssemblyResolver = this });
        if (module.Mvid != assembly.ManifestModule.ModuleVersionId)
        {
            module.Dispose();
            throw new NotSupportedException($"{assembly.Location} has changed since it was loaded");
        }

        try
        {
            if (withLines)
            {
                var provider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false);
                module.ReadSymbols(provider.GetSymbolReader(module, assembly.Location), false);
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Symbols that are missing or damaged cost only the line numbers.
            module.Dispose();
            return Read(assembly);
        }

        return module;
    }

    public AssemblyDefinition Resolve(AssemblyNameReference name) =>
        Module(Find(name.Name) ?? throw new AssemblyResolutionException(name)).Assembly;

    public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (var module in modules.Values)
        {
            module.Dispose();
        }
    }

    private ModuleDefinition Module(Assembly assembly)
    {
        if (!modules.TryGetValue(assembly, out var module))
        {
            module = modules[assembly] = Read(assembly, withLines: Owns(assembly));
            if (Owns(assembly))
            {
                users[module] = assemblies[assembly.GetName().Name!] = assembly;
            }
        }

        return module;
    }
}
