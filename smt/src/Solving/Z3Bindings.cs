using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.Z3;

namespace Manet.Smt;

/// <summary>
/// The calls of Microsoft.Z3 that the prover uses. Its assembly is all IL but is stamped for x64, so on another
/// processor the runtime refuses it, and any method that names its types. There a copy in memory gets this processor's
/// stamp; hence the calls are bound by reflection.
/// </summary>
internal sealed class Z3Bindings
{
    public const string FileName = Name + ".dll";

    private const string Name = "Microsoft.Z3";

    private readonly Type native;

    // Z3's own handler ends the process. With this one, the package throws.
    private readonly Delegate leaveErrorsToCaller;

    private Z3Bindings(Assembly assembly)
    {
        Assembly = assembly;
        native = assembly.GetType($"{Name}.{nameof(Native)}", throwOnError: true)!;
        var ignore = typeof(Z3Bindings).GetMethod(nameof(Ignore), BindingFlags.NonPublic | BindingFlags.Static)!;
        var errorCode = assembly.GetType($"{Name}.{nameof(Z3_error_code)}", throwOnError: true)!;
        leaveErrorsToCaller = ignore
            .MakeGenericMethod(errorCode)
            .CreateDelegate(native.GetNestedType(nameof(Native.Z3_error_handler))!);
    }

    public Assembly Assembly { get; }

    public string Version =>
        (string)Call(Assembly.GetType($"{Name}.{nameof(Microsoft.Z3.Version)}")!, nameof(ToString))!;

    /// <summary>Null if the file is missing or damaged.</summary>
    public static Z3Bindings? Load() =>
        (Try(() => Assembly.Load(Name)) ?? Try(LoadRestamped)) is { } assembly ? new(assembly) : null;

    /// <summary>Changes the processor that an assembly says it is for.</summary>
    private static void Stamp(byte[] image, Machine machine)
    {
        int header = new PEHeaders(new MemoryStream(image)).CoffHeaderStartOffset;
        BinaryPrimitives.WriteUInt16LittleEndian(image.AsSpan(header), (ushort)machine);
    }

    public nint NewContext()
    {
        object configuration = Call(native, nameof(Native.Z3_mk_config))!;
        object context = Call(native, nameof(Native.Z3_mk_context_rc), configuration)!;
        Call(native, nameof(Native.Z3_del_config), configuration);
        Call(native, nameof(Native.Z3_set_error_handler), context, leaveErrorsToCaller);
        return (nint)context;
    }

    /// <exception cref="SolverException">Z3 reported an error.</exception>
    public string Evaluate(nint context, string commands)
    {
        try
        {
            return (string)Call(native, nameof(Native.Z3_eval_smtlib2_string), context, commands)!;
        }
        catch (Exception error) when (error.GetType().Name == nameof(Z3Exception))
        {
            throw new SolverException($"Z3 reported an error: {error.Message.Trim().ReplaceLineEndings(" ")}");
        }
    }

    public void Interrupt(nint context) =>
        Call(native.GetNestedType(nameof(Native.LIB))!, nameof(Native.LIB.Z3_interrupt), context);

    public void DeleteContext(nint context) => Call(native, nameof(Native.Z3_del_context), context);

    private static void Ignore<TCode>(nint context, TCode code) { }

    private static object? Call(Type type, string method, params object[] arguments) =>
        type.GetMethod(method, BindingFlags.Public | BindingFlags.Static)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static Assembly? Try(Func<Assembly> load)
    {
        try
        {
            return load();
        }
        catch (Exception refusal) when (refusal is IOException or BadImageFormatException)
        {
            return null;
        }
    }

    private static Assembly LoadRestamped()
    {
        byte[] image = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, FileName));
        Stamp(image, RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? Machine.Arm64 : Machine.Amd64);

        // The default context would look at the file again.
        return new AssemblyLoadContext(Name).LoadFromStream(new MemoryStream(image));
    }
}
