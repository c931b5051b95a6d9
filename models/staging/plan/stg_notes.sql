{{ loaded('notes', 'plan') }}
