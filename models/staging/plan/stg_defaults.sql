{{ loaded('defaults', 'plan') }}
