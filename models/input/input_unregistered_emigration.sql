{{ loaded('unregistered_emigration') }}
