{{ loaded('births') }}
