{{ loaded('backtests', 'plan') }}
