{{ loaded('scenarios', 'plan') }}
