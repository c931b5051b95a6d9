{{ loaded('emigration') }}
