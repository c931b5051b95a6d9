"""What cohortes tells its user: faults in the input, notes on estimates, and doubts."""
