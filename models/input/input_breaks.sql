{{ loaded('breaks') }}
