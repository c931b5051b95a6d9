{{ loaded('limit_life_table') }}
