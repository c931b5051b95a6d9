{{ loaded('assumptions', 'plan') }}
