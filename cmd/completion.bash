# Bash completion for the winding programs.

_winding_operands() {
    local region='from= to= around= within= modes= near=' core='a= diameter= mu_c=' outside='m= eps_b= n_b= mu_b='
    local frequency='k= wavelength= material_b='
    case $1 in
    fiber-eps) echo "$frequency beta= poles= $core $outside $region" ;;
    fiber-k) echo "eps_c= n_c= na= beta= $core $outside $region wavelength_from= wavelength_to= q_min=" ;;
    '' | fiber-beta | layered-beta)
        echo "$frequency v_number= eps_c= n_c= na= material_c= alpha= profile= cut= poles= neff_from= neff_to=" \
            "$core $outside $region" {a,eps,n,material,mu}{1..4}=
        ;;
    *) echo "branch= cut= $region" ;;
    esac
}

# Offers those of the words that start with the text.
_winding_offer() { mapfile -t COMPREPLY < <(compgen -W "$2" -- "$1"); }

_winding() {
    local program=${1##*/} line=${COMP_LINE:0:COMP_POINT} function='' functions='' word
    local current=${line##* } # bash itself would split this word at its =
    local -a before
    read -ra before <<<"${line% *}"
    COMPREPLY=()
    for word in "${before[@]:1}"; do
        [[ $word != *=* && $word =~ ^(fiber-|layered-)|z|\.so$ ]] && function=$word
    done
    case ${before[-1]},$current in
    -[io],*) ;; # a file's name
    --polarisation,*) _winding_offer "$current" 'x y' ;;
    *,cut=*) _winding_offer "${current#*=}" 'proper leaky' ;;
    *,m=*) _winding_offer "${current#*=}" all ;;
    *,material*=*) _winding_offer "${current#*=}" 'vacuum air silica germania germania-silica: silicon As2S3 gold silver' ;;
    *,*=*) ;;
    *,-*) _winding_offer "$current" "$("$1" --help | sed -n 's/^  \(-[-a-z]*\).*/\1/p')" ;;
    *modeplot,*) _winding_offer "$current" 'portrait dispersion field' ;;
    *)
        [[ $program == @(singularities|apm|polish) ]] || return 0
        [[ $function ]] || functions='fiber-beta fiber-eps fiber-k layered-beta'
        _winding_offer "$current" "$functions $(_winding_operands "$function")"
        ;;
    esac
    [[ ${COMPREPLY[0]:-} != *[=:] ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _winding singularities contours apm polish modeinfo fields modeplot track overlap
