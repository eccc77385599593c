summary: The 40-key frequency-and-phase keyboard of most SSVEP research (Chen et al. 2015)
layout: alphabet-40
stimulus: {kind: sinusoid, lowest: 8, spacing: 0.2, phase_step: 0.35, columns: 8}
decoder: {name: trca}
stopping: {cycles: 6, automatic: true}
calibration: {blocks: 5, seconds: 3}
