using MetaCluster.Files.Tables;

namespace MetaCluster.Files.Tests.Tables;

/// <summary>A header's arithmetic is undone exactly, or the name is not understood.</summary>
public sealed class HeaderTests : Bench
{
    [Theory]
    [InlineData("-arg(ewfd.S21) (rad)", "-s21_rad")]
    [InlineData("−Phase [°]", "-phase_deg")]
    [InlineData("arg(comp1.emw.S11)*180/pi (rad)", "s11_deg")]
    [InlineData("-180/pi*arg(S21)", "-s21_deg")]
    [InlineData("arg(S21)*(-1)", "-s21_phase")]
    [InlineData("arg(S21)/pi*180 (deg)", "s21_deg")]
    [InlineData("arg(ewfd.S21)/(2*pi) (1)", "s21_turns")]
    [InlineData("arg(ewfd.S21)/2/pi (rad)", "s21_turns")]
    [InlineData("arg(ewfd.S21)/1[deg] (1)", "s21_deg")]
    [InlineData("2*ang_deg(S(1,1)) [deg]", "2*s11_deg")]
    [InlineData("ang_deg(S(1,1))*pi/180 []", "s11_rad")]
    [InlineData("atan2(imag(ewfd.S21),real(ewfd.S21)) (rad)", "s21_rad")]
    [InlineData("phase/pi", "phase_pi")]
    [InlineData("-phase/π", "-phase_pi")]
    [InlineData("Phase (×π)", "phase_pi")]
    [InlineData("Phase (π rad)", "phase_pi")]
    [InlineData("phase in units of pi", "phase_pi")]
    [InlineData("phase / (2π)", "phase_turns")]
    [InlineData("abs(S21)*abs(S21)", "s21_power")]
    [InlineData("ewfd.S21*conj(ewfd.S21) (1)", "s21_power")]
    [InlineData("abs(ewfd.S21)^2 (1)", "s21_power")]
    [InlineData("Power |t|²", "transmission_power")]
    [InlineData("100*abs(S21)^2 (%)", "s21_power_percent")]
    [InlineData("100*abs(S21)**2", "100*s21_power")]
    [InlineData("sqrt(ewfd.Torder_0) (1)", "transmission_mag")]
    [InlineData("abs(ewfd.Rorder_0_0) (1)", "reflection_power")]
    [InlineData("20*log10(abs(S11)) (dB)", "s11_db")]
    [InlineData("10*log10(abs(S11))", "0.5*s11_db")]
    [InlineData("-imag(emw.S11) (1)", "-s11_im")]
    [InlineData("emw.S21dB (dB)", "s21_db")]
    [InlineData("S-parameter, dB, 21 component (dB)", "s21_db")]
    [InlineData("Transmittance, port 2 (1)", "transmission_power")]
    [InlineData("lambda0 (µm)", "wavelength_µm")]
    [InlineData("ewfd.freq/1[THz] (1)", "frequency_thz")]
    [InlineData("Reflection - phase (deg)", "reflection_deg")]
    [InlineData("Transmission (a.u.)", "transmission")]
    [InlineData("dB(S(1,1)) [] - Setup1 : Sweep", "s11_db")]
    [InlineData("S2,1 (12) [Imaginary Part]", "s21_im")]
    [InlineData("SZmin(1),Zmax(1) (L=1, h=2)/arg,degrees", "s21_deg")]
    public void ANameIsUnderstood(string name, string meaning)
    {
        Assert.Equal(meaning, ColumnRole.Parse(name)?.Spelling);
        Assert.Equal(meaning, ColumnRole.Parse(meaning)?.Spelling);
    }

    [Fact]
    public void OtherArithmeticIsNot() => Assert.All(
        [
            "arg(-S21)", "arg(S21)+pi", "phase-pi", "pi-arg(S21)", "phase*pi", "pi/phase", "1-abs(S11)^2", "1/abs(S21)",
            "abs(S21)/abs(S21)", "abs(S21)*abs(S11)", "abs(S21)^4", "abs(S21)^2^2", "abs(S21)^2.5", "transmittance^2",
            "dB(S21^2)", "real(S21)^2", "sqrt(abs(S21))", "conj(S21)", "S21*", "arg(S21)-arg(S21)", "-abs(S21)", "-x",
            "x^2",
            "2*freq", "phase (-pi..pi)", "abs(S21)*abs(S21)*abs(S21)", "ewfd.Torder_p1_op", "Transmittance, port 1 (1)",
            "dB(S(FloquetPort1:2,FloquetPort1:1)) []", "phase*0", "((", "*", "-", "",
        ],
        name => Assert.Null(ColumnRole.Parse(name)));

    [Theory]
    [InlineData("index,duty,t_deg\n1,0.2,10\n2,0.4,50\n3,0.6,90")]
    [InlineData("No.,theta,gap,t_deg\n1,0,0.2,10\n2,0,0.4,50")]
    [InlineData("Unnamed: 0,f0 [GHz],efficiency,duty,t_deg\n0,9,0.5,0.2,10\n1,8,0.6,0.4,50")]
    [InlineData("duty,t_deg,A,absorption length (nm)\n0.2,10,0,5\n0.4,50,0.1,6")]
    [InlineData("p [mm],r,t_deg\n5,0.2,10\n5.0,0.4,50")]
    [InlineData("pol,neff,duty,t_deg\nA,1.1,0.2,10\nB,1.2,0.4,50")]
    [InlineData("Wavelength0 (nm),w/λ,t_deg\n600,0.2,10\n600,0.4,50")]
    public void TheSizeIsNoCounterConstantFrequencyOrValue(string text)
    {
        var (_, t, loaded) = Cell(text, 0.4);
        Near(Polar(1, 50), t);
        Assert.DoesNotContain(loaded.Warnings, warning =>
            warning.Contains("taken for the size", StringComparison.Ordinal));
    }

    [Fact]
    public void AResultBesideASpectrumIsNoSize()
    {
        var loaded = Cell("Freq (GHz),Q,s11_deg\n9,3,10\n11,4,30", 0, top: AtTenGigahertz);
        Near(Polar(1, 20), loaded.R);
        Refused(() => Cell("duty,R,t_deg\n0.2,0.5,10\n0.4,0.6,50", 0.4), "amplitude or a power");
    }

    /// <summary>Size 2 is 0.5 at 90° in each.</summary>
    [Theory]
    [InlineData("w,transmission,-phase/pi\n1,1,0\n2,0.25,-0.5", "For a power")]
    [InlineData("w,t_mag,phase\n1,1,7\n2,0.5,1.5707963268", "For radians")]
    [InlineData("w,amplitude,phase (deg)\n1,1,0\n2,0.5,90", "For the transmission")]
    [InlineData("w,l,t_mag,t_deg\n1,3,1,0\n2,4,0.5,90", "For the first")]
    [InlineData("w,|S21|,S21 phase [deg]\n1,0,0\n2,-6.0205999133,90", "in decibels")]
    [InlineData("w,t_mag,Φ\n1,1,0\n2,0.5,90", "phase itself")]
    [InlineData("w,b,pol,t_mag,t_deg\n1,7,TE,1,0\n2,7,TE,0.5,90\n2,8,TE,1,0\n2,7,TM,1,0", "Choose one")]
    [InlineData("f [GHz],mag(S21) - w='1',arg(S21) [deg] - w='1',mag(S21) - w='2',arg(S21) [deg] - w='2'\n"
        + "10,0,0,-6.0205999133,90", "in decibels")]
    public void TheAdviceOfAnErrorLeadsToTheRightValue(string text, string after)
    {
        string advice = Advice(() => Cell(text, 2, top: AtTenGigahertz), after);
        Near(Polar(0.5, 90), Cell(text, 2, advice, AtTenGigahertz).T);
    }

    [Theory]
    [InlineData("index,t_mag,t_deg\n1,1,0\n2,0.5,90", "count the cells")]
    [InlineData("phi [deg],t_mag,t_deg\n1,1,0\n2,0.5,90", "angle of incidence")]
    [InlineData("w,t_mag,t_phase\n1,1,0\n2,0.5,0.5\n3,1,1\n4,1,1.5", "In units of π")]
    [InlineData("w,t_mag,Phase (2π)\n1,1,0\n2,0.5,1.5707963268\n3,1,4", "look like radians")]
    [InlineData("w,mag(S(1:1,1:1)),mag(S(2:1,1:1)),ang_deg(S(2:1,1:1)),mag(S(2:2,1:2)),ang_deg(S(2:2,1:2))\n"
        + "1,0,1,0,1,0\n2,0,1,0,0.5,90", "For mode 2")]
    public void TheAdviceOfAWarningEndsIt(string text, string after)
    {
        string advice = Advice(Cell(text, 2, top: AtTenGigahertz).Case.Warnings, after);
        var (_, t, loaded) = Cell(text, 2, advice, AtTenGigahertz);
        Near(Polar(0.5, 90), t);
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public void ACaseThatContradictsAHeaderWinsWithAWarning()
    {
        var (_, t, loaded) = Cell("w,-arg(S21) (deg)\n1,0\n2,90", 2, "columns = { s21_deg = 2 }");
        Near(Polar(1, 90), t);
        Says(loaded.Warnings, "its header says -s21_deg");
    }
}
