# Calls our people service with no WSDL, and prints what it got as JSON. Argument: the address of the service.
use strict;
use warnings;
use utf8;
use JSON::PP;
use SOAP::Lite;

my $people = SOAP::Lite->uri('urn:people')->proxy($ARGV[0]);

sub result {
    my $reply = $people->call(@_);
    die "$_[0]: " . $reply->faultstring if $reply->fault;
    return $reply->result;
}

# Left to itself, SOAP::Lite sends text beyond ASCII as base64.
sub text { SOAP::Data->type(string => $_[0]) }
sub shown { $_[0] && { id => "$_[0]{id}", name => $_[0]{name}, partner => $_[0]{partner} } }

my $single = { id => 9007199254740993, name => text('Привет, 世界 𝄞 <&>'), partner => undef };
my $married = { id => 1, name => text('Ия') };
$married->{partner} = { id => 2, name => text('Ян'), partner => $married };
my ($first, $second) = @{ result(couple => text('Ия'), text('Ян')) };
my $map = result(echoMap => SOAP::Data->type(map => { count => 2, word => text('значение') }));
my $refused = $people->call(refuse => text('нет'));

print encode_json({
    person => shown(result(echoPerson => $single)),
    people => [map { shown($_) } @{ result(echoPeople => [$single, undef]) }],
    grid => [map { [map { 0 + $_ } @$_] } @{ result(echoGrid => [[1, 2], [], [3]]) }],
    map => { %$map, count => 0 + $map->{count} },
    next => '' . result(next => 9007199254740993),
    inspected => result(inspect => [$married, $married]),
    couple => [$first->{name}, $second->{name}, $first->{partner} == $second && $second->{partner} == $first ? \1 : \0],
    fault => [$refused->faultcode =~ s/^.*://r, $refused->faultstring, 0 + $refused->faultdetail->{limit}],
});
