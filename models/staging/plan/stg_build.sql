{{ loaded('build', 'plan') }}
