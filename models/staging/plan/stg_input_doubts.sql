{{ loaded('input_doubts', 'plan') }}
