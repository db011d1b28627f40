"""What a case log tells: calibration, the back-test and the audit."""
