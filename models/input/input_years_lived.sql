{{ loaded('years_lived') }}
