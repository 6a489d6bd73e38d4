#import "layout.typ": *
#show: report

$body$
