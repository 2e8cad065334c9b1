// The line score's weights, in the order of LineWeights.
0.6,
{1, 0.05, 0.65, 0.4},
{0.46, 0.21, 0.5, 0.21},
{3.4, 3.9, 1.9, 1.2},
0.2, 2, 0.6, 1.5, 4, 1, 8, 1.55, 0.35,
