{{ loaded('parts') }}
