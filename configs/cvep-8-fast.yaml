summary: cvep-8 at 120 bit/s, which flickers less harshly and needs a 120 Hz screen (dissertation 5.2)
extends: cvep-8-slow
stimulus: {bit_rate: 120}
