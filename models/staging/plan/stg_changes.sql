{{ loaded('changes', 'plan') }}
