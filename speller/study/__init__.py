"""Running a study: planning, recording and replaying a protocol."""
