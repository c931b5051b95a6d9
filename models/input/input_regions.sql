{{ loaded('regions') }}
