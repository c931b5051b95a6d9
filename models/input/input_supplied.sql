{{ loaded('supplied') }}
