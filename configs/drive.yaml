summary: Steers a robot over UDP or a serial port; not certified for a wheelchair (after Waytowich 8)
extends: maze
task: drive
stopping: {shortest: 0.4, error_rate: 0.01}
