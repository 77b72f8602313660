namespace StatArb.Core.Estimation;

/// <summary>
/// The asymptotic critical values of Johansen's statistics, as computed by the method of MacKinnon, Haug and Michelis.
/// Each table has a row for 1 to 12 common trends. Those to four decimals are the ones that statsmodels uses.
/// </summary>
internal static class JohansenDistribution
{
    private static readonly Row[] None =
    [
        new(new(6.9406, 4.1296, 2.9762), new(6.9406, 4.1296, 2.9762)),
        new(new(16.364, 12.3212, 10.4741), new(15.0923, 11.2246, 9.4748)),
        new(new(29.5147, 24.2761, 21.7781), new(22.2519, 17.7961, 15.7175)),
        new(new(46.5716, 40.1749, 37.0339), new(29.0609, 24.1592, 21.837)),
        new(new(67.6367, 60.0627, 56.2839), new(35.7359, 30.4428, 27.916)),
        new(new(92.7136, 83.9383, 79.5329), new(42.2333, 36.6301, 33.9271)),
        new(new(121.7375, 111.7797, 106.7351), new(48.6606, 42.7679, 39.9085)),
        new(new(154.7977, 143.6691, 137.9954), new(55.0335, 48.8795, 45.893)),
        new(new(191.8122, 179.5199, 173.2292), new(61.3449, 54.9629, 51.8528)),
        new(new(232.8291, 219.4051, 212.4721), new(67.6415, 61.0404, 57.7954)),
        new(new(277.9962, 263.2603, 255.6732), new(73.8856, 67.0756, 63.7248)),
        new(new(326.9716, 311.1288, 302.9054), new(80.0937, 73.0946, 69.6513)),
    ];

    private static readonly Row[] RestrictedConstant =
    [
        new(new(12.76, 9.16, 7.56), new(12.76, 9.16, 7.56)),
        new(new(25.08, 20.26, 17.98), new(20.16, 15.89, 13.91)),
        new(new(41.2, 35.19, 32.27), new(27.07, 22.3, 20.05)),
        new(new(61.27, 54.08, 50.53), new(33.73, 28.59, 26.12)),
        new(new(85.34, 76.97, 72.77), new(40.29, 34.81, 32.17)),
        new(new(113.42, 103.84, 99.02), new(46.75, 40.96, 38.16)),
        new(new(145.4, 134.68, 129.23), new(53.12, 47.07, 44.13)),
        new(new(181.51, 169.61, 163.5), new(59.51, 53.19, 50.11)),
        new(new(221.45, 208.45, 201.69), new(65.79, 59.24, 56.05)),
        new(new(265.53, 251.27, 243.96), new(72.1, 65.3, 61.99)),
        new(new(313.75, 298.17, 290.17), new(78.29, 71.33, 67.93)),
        new(new(365.64, 348.99, 340.38), new(84.51, 77.38, 73.85)),
    ];

    private static readonly Row[] UnrestrictedConstant =
    [
        new(new(6.6349, 3.8415, 2.7055), new(6.6349, 3.8415, 2.7055)),
        new(new(19.9349, 15.4943, 13.4294), new(18.52, 14.2639, 12.2971)),
        new(new(35.4628, 29.7961, 27.0669), new(25.865, 21.1314, 18.8928)),
        new(new(54.6815, 47.8545, 44.4929), new(32.7172, 27.5858, 25.1236)),
        new(new(77.8202, 69.8189, 65.8202), new(39.3693, 33.8777, 31.2379)),
        new(new(104.9637, 95.7542, 91.109), new(45.8662, 40.0763, 37.2786)),
        new(new(135.9825, 125.6185, 120.3673), new(52.3069, 46.2299, 43.2947)),
        new(new(171.0905, 159.529, 153.6341), new(58.6634, 52.3622, 49.2855)),
        new(new(210.0366, 197.3772, 190.8714), new(64.996, 58.4332, 55.2412)),
        new(new(253.2526, 239.2468, 232.103), new(71.2525, 64.504, 61.2041)),
        new(new(300.2821, 285.1402, 277.374), new(77.4877, 70.5392, 67.1307)),
        new(new(351.215, 334.9795, 326.5354), new(83.7105, 76.5734, 73.0563)),
    ];

    private static readonly Row[] RestrictedTrend =
    [
        new(new(16.55, 12.52, 10.67), new(16.55, 12.52, 10.67)),
        new(new(31.16, 25.87, 23.34), new(23.97, 19.39, 17.23)),
        new(new(49.36, 42.91, 39.75), new(30.83, 25.82, 23.44)),
        new(new(71.47, 63.88, 60.09), new(37.49, 32.12, 29.54)),
        new(new(97.6, 88.8, 84.38), new(44.02, 38.33, 35.58)),
        new(new(127.71, 117.71, 112.65), new(50.47, 44.5, 41.6)),
        new(new(161.72, 150.56, 144.87), new(56.85, 50.59, 47.56)),
        new(new(199.81, 187.47, 181.16), new(63.17, 56.71, 53.55)),
        new(new(241.74, 228.31, 221.36), new(69.44, 62.75, 59.49)),
        new(new(287.87, 273.19, 265.63), new(75.69, 68.81, 65.44)),
        new(new(337.97, 322.06, 313.86), new(81.94, 74.84, 71.36)),
        new(new(392.01, 374.91, 366.11), new(88.11, 80.87, 77.3)),
    ];

    private static readonly Row[] UnrestrictedTrend =
    [
        new(new(6.6349, 3.8415, 2.7055), new(6.6349, 3.8415, 2.7055)),
        new(new(23.1485, 18.3985, 16.1619), new(21.7465, 17.1481, 15.0006)),
        new(new(41.0815, 35.0116, 32.0645), new(29.2631, 24.2522, 21.8731)),
        new(new(62.5202, 55.2459, 51.6492), new(36.193, 30.8151, 28.2398)),
        new(new(87.7748, 79.3422, 75.1027), new(42.8612, 37.1646, 34.4202)),
        new(new(116.9829, 107.3429, 102.4674), new(49.4095, 43.4183, 40.5244)),
        new(new(150.0778, 139.278, 133.7852), new(55.8171, 49.5875, 46.5583)),
        new(new(187.1891, 175.1584, 169.0618), new(62.1741, 55.7302, 52.5858)),
        new(new(228.2226, 215.1268, 208.3582), new(68.503, 61.8051, 58.5316)),
        new(new(273.3838, 259.0267, 251.6293), new(74.7434, 67.904, 64.5292)),
        new(new(322.4264, 306.8988, 298.8836), new(81.0678, 73.9355, 70.463)),
        new(new(375.3203, 358.719, 350.1125), new(87.2395, 79.9878, 76.4081)),
    ];

    /// <param name="trend">The deterministic terms.</param>
    /// <param name="commonTrends">The number of series less the rank under test.</param>
    public static Row Critical(JohansenTrend trend, int commonTrends)
    {
        var table = trend switch
        {
            JohansenTrend.None => None,
            JohansenTrend.RestrictedConstant => RestrictedConstant,
            JohansenTrend.UnrestrictedConstant => UnrestrictedConstant,
            JohansenTrend.RestrictedTrend => RestrictedTrend,
            _ => UnrestrictedTrend,
        };
        return table[commonTrends - 1];
    }

    public readonly record struct Row(CriticalValues Trace, CriticalValues MaxEigenvalue);
}
