{{ loaded('headship') }}
