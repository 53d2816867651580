// Taheri and Molzahn, arXiv 2304.11418v2. Each list follows SOURCES; null is a cell that the paper leaves empty.
export const SOURCES = ['socp', 'qc', 'sdp', 'lpac', 'ml'];

/** Table III sums the loss over this many test scenarios. */
export const PAPER_TEST_SCENARIOS = 2000;

/** Table III, and Table IV as `seconds`. */
export const PUBLISHED = {
  pjm5: {
    initial: [null, 0.6709, null, 0.4996, null],
    benchmark: [0.6077, 0.6069, 0.1279, 0.4748, null],
    unit: [0.2355, 0.2886, 1.084, 0.2697, null],
    // The last is all sources together, from Section IV-D.
    trained: [0.0055, 0.0041, 0.0001, 0.0033, null, 0.00001],
    seconds: [0.001, 0.002, 0.001, 0.002],
  },
  ieee14: {
    initial: [null, 3.7926, null, 0.5655, null],
    benchmark: [0.001, 0.0009, 0.000003, 0.1937, null],
    unit: [0.2457, 0.2284, 0.254, 0.611, null],
    trained: [0.0002, 0.00008, 0.00007, 0.0012, null],
    seconds: [0.011, 0.008, 0.013, 0.009],
  },
  ieee57: {
    initial: [null, 1.8558, null, 0.5538, null],
    benchmark: [0.0566, 0.0567, 0.0463, 0.7968, null],
    unit: [1.4155, 1.3544, 1.0713, 2.4205, null],
    trained: [0.0099, 0.0097, 0.0091, 0.0214, null],
    seconds: [0.022, 0.019, 0.023, 0.021],
  },
  ieee118: {
    initial: [null, 6.1651, null, 4.8066, null],
    benchmark: [0.2056, 0.2051, 0.0113, 5.081, null],
    unit: [7.3201, 5.2822, 6.8255, 4.5119, null],
    trained: [0.0116, 0.0106, 0.0078, 0.091, null],
    seconds: [0.151, 0.078, 0.158, 0.081],
  },
  illinois200: {
    initial: [null, 1.5836, null, 10.8926, null],
    benchmark: [0.1455, 0.1492, 0.1461, 12.0743, null],
    unit: [0.0024, 1.3533, 0.002, 10.9523, null],
    trained: [0.0001, 0.0004, 0.0004, 0.0053, null],
    seconds: [0.23, 0.119, 0.243, 0.154],
  },
  ieee300: {
    initial: [null, 4.7658, null, 10.5747, 0.5284],
    benchmark: [10.5438, 8.8866, 37.724, 19.9149, 6.982],
    unit: [35.7829, 19.3754, 31.9334, 10.2737, 0.7901],
    trained: [0.1891, 0.1602, 0.8809, 0.9242, 0.1702],
    seconds: [0.31, 0.191, 0.322, 0.217],
  },
  pegase1354: {
    initial: [null, 10.7125, null, 10.3606, 0.0568],
    benchmark: [3.792, 3.7415, 58.4361, 20.2537, 0.1561],
    unit: [9.2313, 8.9304, 16.3797, 22.3679, 0.0502],
    trained: [0.3602, 0.3442, 0.9623, 1.9174, 0.0291],
    seconds: [1.132, 1.093, 1.214, 1.021],
  },
};
