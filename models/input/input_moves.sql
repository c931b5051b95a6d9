{{ loaded('moves') }}
