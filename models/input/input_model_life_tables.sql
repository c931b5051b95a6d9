{{ loaded('model_life_tables') }}
