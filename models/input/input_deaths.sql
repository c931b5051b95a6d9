{{ loaded('deaths') }}
