{{ loaded('population') }}
