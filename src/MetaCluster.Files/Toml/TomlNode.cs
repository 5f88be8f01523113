using MetaCluster.Files.Input;

namespace MetaCluster.Files.Toml;

/// <summary>
/// A value with its place and its stretch of the text. The value is a double, a bool, a string,
/// a list of nodes, a <see cref="TomlTable"/>, or null for a date, which no key takes.
/// </summary>
internal sealed record TomlNode(object? Value, Place Place, Range Text = default);

/// <summary>Keys and their values, in the file's order.</summary>
internal sealed class TomlTable : OrderedDictionary<string, TomlNode>;
