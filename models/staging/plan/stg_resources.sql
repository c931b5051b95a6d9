{{ loaded('resources', 'plan') }}
