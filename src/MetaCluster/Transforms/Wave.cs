namespace MetaCluster.Transforms;

/// <summary>Amplitude·exp(Exponent·(j − Start)) at every node j ≥ Start, with Re Exponent ≤ 0.</summary>
internal readonly record struct Wave(long Start, Complex Amplitude, Complex Exponent);

/// <summary>The nodes From ≤ j &lt; To of the wave with the given index.</summary>
internal record struct WaveStretch(int Index, int From, int To);
